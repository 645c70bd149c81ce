"""Lays screens that the fake brick's tests saved side by side, as a PNG: OUT.png SCREEN.pgm..."""

import struct
import sys
import zlib
from pathlib import Path

WIDTH, HEIGHT, COLUMNS, GAP = 178, 128, 3, 8
GREY = b"\xa0"


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def main(out: str, *names: str) -> None:
    screens = [Path(name).read_bytes()[-WIDTH * HEIGHT :] for name in names]
    width = COLUMNS * (WIDTH + GAP) + GAP
    rows = [GREY * width] * GAP
    for first in range(0, len(screens), COLUMNS):
        for top in range(0, WIDTH * HEIGHT, WIDTH):
            parts = [screen[top : top + WIDTH] for screen in screens[first : first + COLUMNS]]
            rows.append((GREY * GAP).join([b"", *parts]).ljust(width, GREY))
        rows += [GREY * width] * GAP
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, len(rows), 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows), 9))
    Path(out).write_bytes(b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b""))


if __name__ == "__main__":
    main(*sys.argv[1:])
