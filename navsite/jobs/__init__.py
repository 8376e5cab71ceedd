"""Long work. A job is a database row; Celery carries only its id."""
