"""Walking through the screens by their Russian words, counting clicks. Moving between a form's fields is free."""

import io

import xlsxwriter
from python_calamine import CalamineWorkbook

COUNTER = "addEventListener('click', () => sessionStorage.clicks = +(sessionStorage.clicks ?? 0) + 1, true)"
_NOT_TABLES = ("_choices", "Как заполнять", "How to fill it in")


class Walker:
    def __init__(self, page):
        self.page = page
        page.add_init_script(COUNTER)
        page.evaluate(COUNTER)

    @property
    def clicks(self):
        """As the browser saw them."""
        return int(self.page.evaluate("sessionStorage.clicks ?? 0"))

    def step(self, code):
        return self.page.locator(f"#step-{code}")

    def steps_left(self):
        self.page.locator("[id^=step-]").last.wait_for()
        self.page.wait_for_load_state()
        left = self.page.locator("[id^=step-]", has_text="Нужно сделать")
        return [row.get_attribute("id").removeprefix("step-") for row in left.all()]

    def press(self, name, within=None):
        """A button or a link."""
        area = within or self.page.locator("main")
        area.get_by_role("button", name=name, exact=True).or_(
            area.get_by_role("link", name=name, exact=True)
        ).first.click()
        self.page.wait_for_load_state()

    def submit(self, button, **fields):
        for name, text in fields.items():
            field = self.page.locator(f"main [name={name}]")
            if field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(label=text, force=True)
            else:
                field.fill(text)
        self.press(button, self.page.locator("main form"))

    def download(self, name, within=None):
        with self.page.expect_download() as download:
            self.press(name, within)
        return download.value.path().read_bytes()

    def upload(self, name, content):
        """From a page with the button, through the preview, and back."""
        self.press("Загрузить файлы")
        with self.page.expect_file_chooser() as chooser:
            self.page.locator("[name=files]").click()
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        self.submit("Загрузить файлы")
        self.press("Подтвердить загрузку")
        self.page.get_by_text("Файлы загружены.").wait_for()


def read_sheets(content):
    """Each sheet's headers, and its rows by header."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names if name not in _NOT_TABLES}
    return {name: (top, [dict(zip(top, row, strict=True)) for row in rows]) for name, (top, *rows) in sheets.items()}


def filled_in(template, tables):
    """`tables` gives a sheet's rows, or a function from the template's own rows to them."""
    content, sheets = io.BytesIO(), read_sheets(template)
    assert set(tables) <= set(sheets)
    with xlsxwriter.Workbook(content, {"default_date_format": "dd.mm.yyyy"}) as book:
        for name, (headers, begun) in sheets.items():
            sheet, rows = book.add_worksheet(name), tables.get(name, begun)
            sheet.write_row(0, 0, headers)
            for number, row in enumerate(rows(begun) if callable(rows) else rows, 1):
                for header, cell in row.items():
                    sheet.write(number, headers.index(header), cell)
    return content.getvalue()
