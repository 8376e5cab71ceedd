"""What the operating system refused, in the reader's language."""

import errno

from navsite.text import Message

_CAUSES = {
    errno.ENOENT: Message("No such file or folder"),
    errno.ENOTDIR: Message("A part of the path is not a folder"),
    errno.EISDIR: Message("This is a folder, not a file"),
    errno.EACCES: Message("Permission denied"),
    errno.EROFS: Message("The disk is read-only"),
    errno.ENOSPC: Message("No space left on device"),
    errno.ENAMETOOLONG: Message("The file's name is too long"),
}


def cause_of(error: OSError) -> Message | str:
    """A rare cause stays in the system's own words."""
    return _CAUSES.get(error.errno or 0) or error.strerror or str(error)
