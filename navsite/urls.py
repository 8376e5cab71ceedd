"""Routes come from what the installed apps declare in their `screens` modules."""

from navsite.screens.routes import declared_routes

urlpatterns = declared_routes()
