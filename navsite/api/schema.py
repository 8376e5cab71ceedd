"""The OpenAPI document."""

from functools import cache
from typing import Any

from django.utils import translation

from navsite.api.endpoints import JSON, LONGEST_KEY, MULTIPART, Endpoint
from navsite.api.rows import PREFIX, row_schema
from navsite.api.shapes import ID, Schema
from navsite.screens.registry import resources

_ERROR: Schema = {
    "type": "object",
    "properties": {
        "error": {"type": "string"},
        "fields": {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}},
    },
    "required": ["error", "fields"],
}
_FAILURES = {
    "400": "The request does not match this schema.",
    "401": "No working token.",
    "403": "The token's user has the wrong role.",
    "404": "No such record among the user's funds.",
    "409": "The record's state does not allow it.",
    "422": "A value or the action was refused; nothing was saved.",
}
_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "Sending the same request again with the same key repeats the answer, not the work.",
    "schema": {"type": "string", "maxLength": LONGEST_KEY},
}


def _request_body(schema: Schema) -> dict[str, Any]:
    files = [
        name for name, found in schema["properties"].items() if found.get("items", found).get("format") == "binary"
    ]
    if set(files) & set(schema["required"]):
        return {"required": True, "content": {MULTIPART: {"schema": schema}}}
    without_files = schema | {
        "properties": {name: found for name, found in schema["properties"].items() if name not in files}
    }
    content = {JSON: {"schema": without_files}} | ({MULTIPART: {"schema": schema}} if files else {})
    return {"required": bool(schema["required"]), "content": content}


def _operation(endpoint: Endpoint) -> dict[str, Any]:
    parameters: list[dict[str, Any]] = [
        {"name": name, "in": "query", "schema": schema} for name, schema in endpoint.parameters().items()
    ]
    if "{id}" in endpoint.path:
        parameters.insert(0, {"name": "id", "in": "path", "required": True, "schema": ID})
    success = {JSON: {"schema": endpoint.reply}} if endpoint.reply else {"*/*": {}}
    operation = {
        "operationId": endpoint.name.replace(":", "."),
        "tags": [endpoint.name.partition(":")[0]],
        "summary": str(endpoint.summary),
        "description": f"Roles: {', '.join(sorted(endpoint.roles))}.",
        "parameters": parameters if endpoint.method == "GET" else [*parameters, _KEY],
        "responses": {str(endpoint.status): {"description": "Done.", "content": success}}
        | {status: {"$ref": f"#/components/responses/{status}"} for status in _FAILURES},
    }
    return operation | ({"requestBody": _request_body(endpoint.body())} if endpoint.body else {})


@cache
def document() -> dict[str, Any]:
    from navsite.api.routes import endpoints_by_path  # The routes are made after the screens, which import this.

    error = {JSON: {"schema": {"$ref": "#/components/schemas/error"}}}
    with translation.override("en"):
        return {
            "openapi": "3.1.0",
            "info": {
                "title": "navsite",
                "version": "1",
                "description": "Amounts are decimal strings. A reference is its record's id.",
            },
            "security": [{"token": []}],
            "paths": {
                PREFIX + path: {method.lower(): _operation(endpoint) for method, endpoint in endpoints.items()}
                for path, endpoints in endpoints_by_path().items()
            },
            "components": {
                "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
                "schemas": {"error": _ERROR} | {name: row_schema(resource) for name, resource in resources().items()},
                "responses": {status: {"description": text, "content": error} for status, text in _FAILURES.items()},
            },
        }
