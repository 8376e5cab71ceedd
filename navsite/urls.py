"""Routes come from what the installed apps declare in their `screens` modules."""

from navsite.api.routes import api_routes
from navsite.screens.routes import declared_routes

urlpatterns = [*declared_routes(), *api_routes()]
