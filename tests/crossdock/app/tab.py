"""A browser tab on the app, driven as a user would."""

from playwright.sync_api import expect


class Tab:
    def __init__(self, page, address):
        self.page, self.address = page, address

    def open(self, screen):
        self.page.goto(f"{self.address}#/{screen}")
        expect(self.page.locator("#screen[aria-busy=false] .screen")).to_be_visible()
        return self

    def control(self, name):
        by_role = self.page.get_by_role
        return by_role("button", name=name, exact=True).or_(by_role("link", name=name, exact=True)).last

    def click(self, name):
        self.control(name).click()

    def sees(self, text, within="body"):
        expect(self.page.locator(within)).to_contain_text(text)

    def choose_file(self, button, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.get_by_label(button, exact=True).set_input_files(file)

    def door(self, label):
        return self.page.locator(f'.map [data-door="{label}"]')

    def tool(self, name):
        self.page.get_by_role("radio", name=name, exact=True).check()

    def figures(self):
        """The editor's, once they are up to date."""
        self.page.wait_for_selector(".figures[aria-busy=false] [data-value]")
        shown = self.page.locator(".figures [data-value]").evaluate_all(
            "all => all.map(b => ({...b.dataset}))"
        )
        return {each["figure"]: float(each["value"]) for each in shown}

    def run_name(self, kind):
        """That of the new run whose screen is being opened."""
        self.page.wait_for_url(lambda url: f"name=runs%2F{kind}-" in url)
        return self.page.evaluate("new URLSearchParams(location.hash.split('?')[1]).get('name')")

    @property
    def framed(self):
        """A run's own page."""
        return self.page.frame_locator("iframe")
