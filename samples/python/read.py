"""Prints the Code 39 symbols in a picture: read.py IMAGE."""

import sys

from PIL import Image

import scan39

if len(sys.argv) != 2:
    sys.exit(__doc__)
try:
    with Image.open(sys.argv[1]) as picture:
        symbols = scan39.read(picture)
except (OSError, ValueError) as error:
    sys.exit(f"{sys.argv[1]}: {error}")
for symbol in symbols:
    print(symbol.text)
