"""Running the site: the web server, the first administrator, health checks, and keeping the demo from real books."""
