#!/bin/sh
# The first process of the machine that scripts/test-camera.sh boots. Each instance N of vivid has a camera
# /dev/videoN, which shows what is written to /dev/video1N.

/bin/busybox --install -s /bin
mount -t devtmpfs none /dev
mount -t proc none /proc
mount -t sysfs none /sys
dmesg -n 1
LD_LIBRARY_PATH=$(cat /library-path)
export LD_LIBRARY_PATH
cd /tmp || exit

passed=0
failed=0

# check WHAT COMMAND...
check() {
  what=$1
  shift
  if "$@"; then
    echo "ok: $what"
    passed=$((passed + 1))
  else
    echo "FAILED: $what"
    tail -n 5 events errors
    failed=$((failed + 1))
  fi
}

# await PATTERN: a line of the watcher's, for up to three minutes.
await() {
  for _ in $(seq 180); do
    grep -q "$1" events && return
    kill -0 "$watcher" || break
    sleep 1
  done
  return 1
}

start_watching() {
  : >events
  scan39 watch --json --threads 1 --timeout 60000 "$@" >events 2>errors &
  watcher=$!
}

stop_watching() {
  kill -TERM "$watcher"
  wait "$watcher"
}

# show N TEXT: feeds that frame to the camera until stop_showing.
show() {
  v4l2-ctl -d "/dev/video1$1" --stream-out-mmap --stream-from "/frames/$2" --stream-loop >/dev/null 2>&1 &
  feeders="$feeders $!"
}

stop_showing() {
  for feeder in $feeders; do
    kill "$feeder"
    wait "$feeder" 2>/dev/null
  done
  feeders=
}

# set_up N FORMAT BYTES_IN_A_ROW: the camera pads its rows of 640 pixels to that length.
set_up() {
  fourcc=$(printf '%-4s' "$2")
  v4l2-ctl -d "/dev/video1$1" --set-dv-bt-timings index=0 --set-fmt-video-out "pixelformat=$fourcc,field=none" >/dev/null
  v4l2-ctl -d "/dev/video$1" --set-dv-bt-timings index=0 --set-fmt-video "pixelformat=$fourcc,field=none,bytesperline=$3" \
    --set-ctrl loop_video=1 >/dev/null
}

has_stride() { v4l2-ctl -d "/dev/video$1" --get-fmt-video | grep -q "Bytes per Line *: $2$"; }

has_control() { [ "$(v4l2-ctl -d "/dev/video$1" --get-ctrl "$2")" = "$2: $3" ]; }

count_is() { [ "$(grep -c "$2" events)" -eq "$1" ]; }

last_number() { sed -n "s/.*\"$1\": \([0-9]*\).*/\1/p" events | tail -n 1; }

# Events number the frames that arrived, and the last one comes at the end. The summary counts the others too.
counts_missed_frames() { [ "$(last_number frames)" -gt "$(($(last_number frame) + 20))" ]; }

# test_formats FORMAT:BYTES_IN_A_ROW...: one for each of the three cameras, of which the last is multi-planar.
test_formats() {
  camera=0
  for format in "$@"; do
    set_up $camera "${format%:*}" "${format#*:}"
    show $camera "${format%:*}"
    camera=$((camera + 1))
  done
  start_watching 0 1 /dev/video2
  for format in "$@"; do check "${format%:*} reads" await "\"message\".*\"${format%:*}\""; done
  sleep 2 # Longer than it takes to forget a label, so that one which reads only at times would come again.
  check "it ends cleanly" stop_watching
  check "each label came once" count_is 3 '"message"'
  camera=0
  for format in "$@"; do
    check "${format%:*} kept its rows of ${format#*:} bytes" has_stride $camera "${format#*:}"
    camera=$((camera + 1))
  done
  stop_showing
}

# The camera is taken away and made anew, in its default mode and with its default controls.
test_unplugging() {
  driver=/sys/bus/platform/drivers/vivid
  echo vivid.0 >$driver/unbind
  echo vivid.0 >$driver/bind
  v4l2-ctl -d /dev/video10 --set-fmt-video-out pixelformat=GREY,field=none
  show 0 BEFORE
  start_watching --fourcc GREY --size 4000x3000 --gain 77 --control loop_video=on --control brightness=99 0
  check "a camera reads in the format that was asked for" await '"message".*"BEFORE"'
  check "the mode that was granted is told" grep -q 'asked for GREY 4000x3000, got GREY 1280x720' errors
  check "automatic gain is switched off" has_control 0 gain_automatic 0
  check "a control is set by its name" has_control 0 brightness 99
  stop_showing
  echo vivid.0 >$driver/unbind
  check "unplugging is noticed" await source_lost
  echo vivid.0 >$driver/bind
  check "its return is noticed" await source_restored
  check "its controls are set again" has_control 0 gain 77
  v4l2-ctl -d /dev/video10 --set-fmt-video-out pixelformat=GREY,field=none
  show 0 AFTER
  check "it reads again, so its format and its loop are back" await '"message".*"AFTER"'
  v4l2-ctl -d /dev/video0 --set-ctrl percentage_of_dropped_buffers=50
  sleep 5
  check "it ends cleanly" stop_watching
  check "each label came once" count_is 2 '"message"'
  check "the frames that the driver dropped are counted" counts_missed_frames
  stop_showing
}

# start_serving INPUT OPTION...: what is typed on the console, whose layout is the US one, goes to the file events.
start_serving() {
  input=$1
  shift
  : >events
  scan39 serve --threads 1 --timeout 60000 --full-ascii --keyboard "$@" <"$input" 2>errors &
  watcher=$!
}

test_keyboard() {
  cat /dev/tty1 >>events &
  console=$!
  start_serving /frames/ascii.png -
  wait "$watcher"
  sleep 1
  check "the keyboard types every printable character" cmp events /frames/ascii.txt

  v4l2-ctl -d /dev/video0 --set-ctrl percentage_of_dropped_buffers=0
  show 0 keys
  start_serving /dev/null --fourcc GREY --control loop_video=on --prefix '<' --suffix '>\t\r\n' 0
  check "it spells out a label's Ctrl-C and Enter" await '^<a.x03.x0DB>	$'
  check "and types Enter once" count_is 1 ''
  stop_showing
  echo vivid.0 >$driver/unbind
  # Two events of 24 bytes: the lamp of Caps Lock is lit, and that is all. The console's own Caps Lock stays off.
  keyboard=$(dirname "$(grep -l '^scan39$' /sys/class/input/event*/device/name)")
  printf '\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\21\0\1\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0' \
    >"/dev/input/$(basename "$(dirname "$keyboard")")"
  echo vivid.0 >$driver/bind
  v4l2-ctl -d /dev/video10 --set-fmt-video-out pixelformat=GREY,field=none
  show 0 AFTER
  check "serve outlives its camera, and makes up for Caps Lock" await '^<after>'
  check "it ends cleanly" stop_watching
  stop_showing
  kill "$console"
}

test_listing() {
  scan39 cameras --json >events 2>errors
  check "the three cameras are listed, and not their outputs" count_is 3 '"device"'
  check "with their formats and controls" grep -q '"/dev/video2".*"NM12".*"name": "brightness"' events
}

for module in /modules/*; do
  case $module in
    *vivid*)
      # Capture and output by HDMI, without cropping or scaling.
      insmod "$module" n_devs=3 multiplanar=1,1,2 node_types=0x101,0x101,0x101 num_inputs=1,1,1 input_types=3,3,3 \
        num_outputs=1,1,1 output_types=1,1,1 ccs_cap_mode=0,0,0 ccs_out_mode=0,0,0 vid_cap_nr=0,1,2 vid_out_nr=10,11,12
      ;;
    *) insmod "$module" ;;
  esac
done

test_listing
test_formats NV12:704 XR24:2688 NM12:768
test_formats YUYV:1344 RGGB:672 YM12:704
test_formats AR24:2624 Y10:1408 UYVY:1344
test_unplugging
test_keyboard
echo "$passed passed, $failed failed"
poweroff -f
