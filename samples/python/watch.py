"""Prints each label of a video or a camera once: watch.py SOURCE."""

import sys

import scan39

if len(sys.argv) != 2:
    sys.exit(__doc__)
try:
    for event in scan39.watch(sys.argv[1]):
        if event.kind == "message":
            print(f"{event.timestamp:.3f} {event.text}", flush=True)
except (OSError, ValueError) as error:
    sys.exit(str(error))
