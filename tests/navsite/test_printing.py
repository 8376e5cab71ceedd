import io

import pypdf

from navsite.printing import Facts, Heading, Paragraph, Printed, Signatures, Table, pdf

MARKUP = '#panic("x") *жирно* $x$ <b> @ref'


def test_users_text_is_printed_as_it_is_in_every_block():
    blocks = [
        Heading(MARKUP),
        Paragraph(MARKUP),
        Facts([("Фонд", MARKUP)]),
        Table(["Наименование", "Сумма"], [[MARKUP, "1 234,50"]], "tn", strong=[0]),
        Table(["Пусто"], [], "n"),
        Signatures([MARKUP]),
    ]
    [page] = pypdf.PdfReader(io.BytesIO(pdf(Printed(MARKUP, blocks, MARKUP, MARKUP)))).pages
    assert page.extract_text().count(MARKUP) == 8
