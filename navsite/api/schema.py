"""The OpenAPI document."""

from functools import cache
from typing import Any

from django.utils import translation

from navsite.api.endpoints import JSON, LONGEST_KEY, MULTIPART, Endpoint
from navsite.api.rows import PREFIX, row_schema
from navsite.api.shapes import ID, Schema
from navsite.people.roles import Role
from navsite.screens.registry import resources
from navsite.text import N_, Message, translate

_ERROR: Schema = {
    "type": "object",
    "properties": {
        "error": {"type": "string"},
        "fields": {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}},
    },
    "required": ["error", "fields"],
}
_FAILURES = {
    "400": N_("The request does not match this schema."),
    "401": N_("No working token."),
    "403": N_("The token's user has the wrong role."),
    "404": N_("No such record among the user's funds."),
    "409": N_("The record's state does not allow it."),
    "422": N_("A value or the action was refused; nothing was saved."),
}
_REPEATING = N_("Sending the same request again with the same key repeats the answer, not the work.")
_ABOUT = N_(
    "The API does what the screens do, with the same roles and funds. Amounts are decimal strings, and a reference "
    "is its record's id. Long work answers with a job: ask for its address until it is done."
)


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
        {"name": name, "in": "query", "description": schema.get("description", ""), "schema": schema}
        for name, schema in endpoint.parameters().items()
    ]
    if "{id}" in endpoint.path:
        parameters.insert(0, {"name": "id", "in": "path", "required": True, "schema": ID})
    if endpoint.method != "GET":
        key = {"type": "string", "maxLength": LONGEST_KEY}
        parameters.append(
            {"name": "Idempotency-Key", "in": "header", "description": translate(_REPEATING), "schema": key}
        )
    roles = ", ".join(role.label for role in Role if role in endpoint.roles)
    success = {JSON: {"schema": endpoint.reply}} if endpoint.reply else {"*/*": {}}
    operation = {
        "operationId": endpoint.name.replace(":", "."),
        "tags": [endpoint.name.partition(":")[0]],
        "summary": str(endpoint.summary),
        "description": str(Message("Roles: {roles}.", roles=roles)),
        "parameters": parameters,
        "responses": {
            str(endpoint.status): {"description": translate(N_("The request has succeeded.")), "content": success}
        }
        | {status: {"$ref": f"#/components/responses/{status}"} for status in _FAILURES},
    }
    return operation | ({"requestBody": _request_body(endpoint.body())} if endpoint.body else {})


@cache
def document(language: str = "en") -> dict[str, Any]:
    from navsite.api.routes import endpoints_by_path  # The routes are made after the screens, which import this.

    error = {JSON: {"schema": {"$ref": "#/components/schemas/error"}}}
    with translation.override(language):
        sections = {name: str(resource.title) for name, resource in resources().items()}
        sections["overviews"] = translate(N_("Overviews across funds"))
        return {
            "openapi": "3.1.0",
            "info": {
                "title": "navsite",
                "version": "1",
                "description": translate(_ABOUT),
            },
            "tags": [{"name": name, "description": title} for name, title in sorted(sections.items())],
            "security": [{"token": []}],
            "paths": {
                PREFIX + path: {method.lower(): _operation(endpoint) for method, endpoint in endpoints.items()}
                for path, endpoints in endpoints_by_path().items()
            },
            "components": {
                "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
                "schemas": {"error": _ERROR} | {name: row_schema(resource) for name, resource in resources().items()},
                "responses": {
                    status: {"description": translate(text), "content": error} for status, text in _FAILURES.items()
                },
            },
        }
