"""Driving the site in Chromium."""

from tests.company import PASSWORD


class Visits:
    def __init__(self, browser, address):
        self.browser, self.address, self.contexts, self.errors = browser, address, [], []

    def sign_in(self, user, width=1366):
        context = self.browser.new_context(base_url=self.address, viewport={"width": width, "height": 800})
        self.contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.goto("/sign-in/")
        page.fill("[name=username]", user.username)
        page.fill("[name=password]", PASSWORD)
        page.get_by_role("button", name="Войти").click()
        page.locator("#site-search").wait_for()
        return page

    def finish(self):
        for context in self.contexts:
            context.close()
        assert self.errors == []


def pick(page, name, text):
    """Choose a record in the searchable select of the field with this name."""
    picker = page.locator(f"select[name={name}] + .ts-wrapper")
    picker.locator(".ts-control").click()
    page.keyboard.type(text)
    picker.locator(".option", has_text=text).first.click()


def open_menu(page, group, entry):
    menu = page.get_by_role("navigation", name="Главное меню")
    menu.get_by_role("button", name=group, exact=True).click()
    menu.get_by_role("link", name=entry, exact=True).click()
