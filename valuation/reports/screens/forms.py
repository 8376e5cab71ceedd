"""The forms as downloads of a NAV."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from navsite.screens.actions import Download
from navsite.screens.registry import Text, add_download
from valuation.nav.models import NavState
from valuation.nav.screens.navs import READERS, Navs
from valuation.reports.forms import FORMATS, PENSION, STATEMENT, Form, form_of, report_file


def _download(form: Form, label: Text, extension: str) -> Download:
    return Download(
        f"{form.name}-{extension}",
        format_lazy("{}, {}", label, extension.upper()),
        READERS,
        lambda user, nav: report_file(nav, form, extension),
        when=lambda user, nav: nav.state is not NavState.BLOCKED and form_of(nav.fund) is form,
    )


for _form, _label in ((STATEMENT, _("NAV statement (0420502)")), (PENSION, _("Calculation of pension reserves"))):
    for _extension in FORMATS:
        add_download(Navs, _download(_form, _label, _extension))
