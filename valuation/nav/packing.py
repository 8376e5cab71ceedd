"""The stored form of inputs and results: their JSON, compressed with zlib."""

import hashlib
import zlib
from typing import TypeVar

import msgspec

T = TypeVar("T")

encode = msgspec.json.Encoder().encode


def digest(encoded: bytes) -> str:
    return hashlib.sha256(encoded).hexdigest()


def compress(encoded: bytes) -> bytes:
    return zlib.compress(encoded, 4)


def pack(value: object) -> bytes:
    return compress(encode(value))


def unpack(packed: bytes | memoryview, kind: type[T]) -> T:
    return msgspec.json.decode(zlib.decompress(packed), type=kind)
