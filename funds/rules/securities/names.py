"""Constrained values that the securities rules share."""

from typing import Annotated

from pydantic import Field

Code = Annotated[str, Field(min_length=1, max_length=40, pattern=r"^\S+$")]
OptionalCode = Annotated[str, Field(max_length=40, pattern=r"^\S*$")]
Currency = Annotated[str, Field(pattern=r"^[A-Z]{3}$")]
