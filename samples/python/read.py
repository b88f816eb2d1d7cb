"""Prints the Code 39 symbols in a picture: read.py IMAGE."""

import sys

import scan39

if len(sys.argv) != 2:
    sys.exit(__doc__)
try:
    symbols = scan39.read(sys.argv[1])
except (OSError, ValueError) as error:
    sys.exit(f"{sys.argv[1]}: {error}")
for symbol in symbols:
    print(symbol.text)
