import errno

from django.utils import translation

from navsite.os_errors import cause_of


def test_a_common_cause_is_in_russian_and_a_rare_one_is_kept():
    with translation.override("ru"):
        assert str(cause_of(OSError(errno.ENOENT, "No such file or directory"))) == "нет такого файла или папки"
        assert cause_of(OSError(errno.EIO, "Input/output error")) == "Input/output error"
