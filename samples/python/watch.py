"""Prints each label of a video once: watch.py VIDEO."""

import sys

import cv2

import scan39


def show(result: scan39.StreamResult) -> None:
    for event in result.events:
        if event.kind == "message":
            print(f"{event.timestamp:.3f} {event.text}", flush=True)


if len(sys.argv) != 2:
    sys.exit(__doc__)
video = cv2.VideoCapture(sys.argv[1])
if not video.isOpened():
    sys.exit(f"{sys.argv[1]}: cannot be opened")
decoder = scan39.StreamDecoder()
while video.grab():
    decoded, frame = video.retrieve()
    if decoded:
        show(decoder.push(frame, video.get(cv2.CAP_PROP_POS_MSEC) / 1000))
show(decoder.finish())
