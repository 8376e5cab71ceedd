"""The stored form of inputs and results: their JSON, compressed with zlib, or once sealed with bzip2."""

import bz2
import hashlib
import zlib
from typing import TypeVar

import msgspec

T = TypeVar("T")

DAMAGED = (zlib.error, OSError, ValueError)

encode = msgspec.json.Encoder().encode


def digest(encoded: bytes) -> str:
    return hashlib.sha256(encoded).hexdigest()


def compress(encoded: bytes) -> bytes:
    """Quickly, since a draft is often calculated again."""
    return zlib.compress(encoded, 1)


def compress_for_keeping(encoded: bytes) -> bytes:
    """Ten times slower, and half the size."""
    return bz2.compress(encoded)


def decompress(packed: bytes | memoryview) -> bytes:
    """Either form. Raises one of `DAMAGED` if it is neither."""
    return bz2.decompress(packed) if bytes(packed[:3]) == b"BZh" else zlib.decompress(packed)


def pack(value: object) -> bytes:
    return compress(encode(value))


def unpack(packed: bytes | memoryview, kind: type[T]) -> T:
    return msgspec.json.decode(decompress(packed), type=kind)
