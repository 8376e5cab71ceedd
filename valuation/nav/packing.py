"""The stored form of inputs and results: their JSON, compressed with zlib, or once sealed with xz."""

import hashlib
import lzma
import zlib
from typing import TypeVar

import msgspec

T = TypeVar("T")

DAMAGED = (zlib.error, lzma.LZMAError)

_XZ = b"\xfd7zXZ"
#: Bytes beyond which the tightest packing would keep an approval waiting for seconds.
_LARGE = 4_000_000

encode = msgspec.json.Encoder().encode


def digest(encoded: bytes) -> str:
    return hashlib.sha256(encoded).hexdigest()


def compress(encoded: bytes) -> bytes:
    """Quickly, since a draft is often calculated again."""
    return zlib.compress(encoded, 1)


def compress_for_keeping(encoded: bytes) -> bytes:
    """Far slower, and half the size."""
    effort = {"preset": 6, "nice_len": 128, "depth": 16} if len(encoded) < _LARGE else {"preset": 1}
    tuning = {"dict_size": 2**20, "lc": 4, "pb": 0, **effort}
    return lzma.compress(encoded, filters=[{"id": lzma.FILTER_LZMA2, **tuning}])


def decompress(packed: bytes | memoryview) -> bytes:
    """Either form. Raises one of `DAMAGED` if it is neither."""
    return lzma.decompress(packed) if bytes(packed[: len(_XZ)]) == _XZ else zlib.decompress(packed)


def pack(value: object) -> bytes:
    return compress(encode(value))


def unpack(packed: bytes | memoryview, kind: type[T]) -> T:
    return msgspec.json.decode(decompress(packed), type=kind)
