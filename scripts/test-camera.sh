#!/usr/bin/env bash
# Run the program against the kernel's camera driver vivid and its uinput, in Debian's kernel under qemu (x86-64).
source "$(dirname "$0")/common.sh"

[[ $(uname -m) == x86_64 ]] || fail "test-camera boots an x86-64 kernel, and needs such a machine"
need_packages "${program_packages[@]}" qemu-system-x86 busybox-static cpio kmod v4l-utils ffmpeg
configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_WITH_V4L2=ON
cmake --build build --target scan39_cli

work=$PWD/build-camera
kernel=$work/kernel
root=$work/root

# The kernel is only unpacked, and never installed on this machine.
unpack_kernel() {
  local package
  update_package_lists
  package=$(apt-cache depends linux-image-amd64 | awk '/Depends:/ { print $2 }')
  [[ -n $package ]] || fail "apt knows no linux-image-amd64"
  say "Unpacking $package"
  rm -rf "$kernel" "$kernel.part"
  mkdir -p "$kernel.part"
  (cd "$kernel.part" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$package" &&
    dpkg-deb --fsys-tarfile ./*.deb |
    tar -x --wildcards '*/vmlinuz-*' '*/drivers/media/*' '*/drivers/video/*' '*/drivers/input/*' \
      '*/modules.[bo]*' && rm ./*.deb)
  [[ -d $kernel.part/lib ]] || ln -s usr/lib "$kernel.part/lib"
  depmod --basedir "$kernel.part" "$(ls "$kernel.part/lib/modules")"
  mv "$kernel.part" "$kernel"
}

# add_program FILE: with its libraries, each at the path that it has here.
add_program() {
  install -D "$1" "$root/bin/$(basename "$1")"
  ldd "$1" | grep -o '/[^ ]*' | xargs cp --dereference --parents --no-clobber --target-directory "$root"
}

# add_frame NAME SIZE FORMAT [TEXT]: a label with that text or else that name, in one of FFmpeg's pixel formats.
add_frame() {
  build/bin/scan39 make --full-ascii "${4:-$1}" -o "$work/label.png" >/dev/null
  ffmpeg -nostdin -loglevel error -i "$work/label.png" -vf "scale=500:-2,pad=$2:64:100:white" -f rawvideo \
    -pix_fmt "$3" "$root/frames/$1"
}

[[ $(find "$kernel" -name 'uinput.ko*' 2>/dev/null) ]] || unpack_kernel
rm -rf "$root"
mkdir -p "$root"/{dev,proc,sys,tmp,frames,modules}
add_program build/bin/scan39
add_program "$(command -v v4l2-ctl)"
# The guest has no cache of where libraries lie, and some are outside the usual folders.
find "$root" -name '*.so*' -printf '/%P\n' | xargs dirname | sort -u | paste -sd : >"$root/library-path"
install "$(command -v busybox)" "$root/bin/busybox"
ln -s busybox "$root/bin/sh"
install tests/capture/guest/init.sh "$root/init"
number=10
for module in $(modprobe --dirname "$kernel" --set-version "$(ls "$kernel/lib/modules")" --show-depends \
  --all vivid uinput evdev |
  awk '$1 == "insmod" && !seen[$2]++ { print $2 }'); do
  cp "$module" "$root/modules/$((number++))-$(basename "$module")"
done
for format in NV12:nv12 YUYV:yuyv422 XR24:bgr0 AR24:bgra RGGB:gray Y10:gray10le NM12:nv12 YM12:yuv420p UYVY:uyvy422; do
  add_frame "${format%:*}" 640:480 "${format#*:}"
done
add_frame BEFORE 1280:720 gray
add_frame AFTER 1280:720 gray
add_frame keys 1280:720 gray $'a\003\rB'
printf -v printable '%b' "$(printf '\\%03o' {32..126})"
build/bin/scan39 make --full-ascii --unit px --narrow 2 --height 40 -o "$root/frames/ascii.png" -- "$printable" >/dev/null
printf '%s\n' "${printable/\\/\\x5C}" >"$root/frames/ascii.txt"
(cd "$root" && find . | cpio --quiet --create --format newc) >"$work/initrd"
rm -rf "$root"

say "Booting"
# Always emulated: within a virtual machine, KVM may open and then never boot the kernel.
timeout --foreground 900 qemu-system-x86_64 -accel tcg -m 2048 -nic none -display none -monitor none \
  -serial stdio -no-reboot -kernel "$kernel"/boot/vmlinuz-* -initrd "$work/initrd" \
  -append 'console=ttyS0 quiet panic=-1 mitigations=off' </dev/null 2>"$work/qemu.log" |
  sed --unbuffered 's/\r//g' | tee "$work/log" || fail "qemu failed: $(<"$work/qemu.log")"
grep -qE '^[1-9][0-9]* passed, 0 failed$' "$work/log" || fail "the camera tests failed"
