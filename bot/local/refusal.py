"""The errors that the Bot API answers with."""

from typing import Any

Json = dict[str, Any]


class Refusal(Exception):
    """An HTTP status and Telegram's wording for it.

    `blameless` marks what even a correct bot meets, such as a member who has blocked it.
    """

    def __init__(self, status: int, description: str, *, blameless: bool = False, **parameters: int) -> None:
        super().__init__(description)
        self.status = status
        self.description = description
        self.blameless = blameless
        self.parameters = parameters

    def to_json(self) -> Json:
        body: Json = {"ok": False, "error_code": self.status, "description": self.description}
        return body | {"parameters": self.parameters} if self.parameters else body


def bad_request(cause: str, *, blameless: bool = False, **parameters: int) -> Refusal:
    return Refusal(400, f"Bad Request: {cause}", blameless=blameless, **parameters)


def forbidden(cause: str) -> Refusal:
    return Refusal(403, f"Forbidden: {cause}", blameless=True)


def conflict(cause: str) -> Refusal:
    return Refusal(409, f"Conflict: {cause}", blameless=True)


def too_many_requests(retry_after: int, *, blameless: bool = False) -> Refusal:
    description = f"Too Many Requests: retry after {retry_after}"
    return Refusal(429, description, blameless=blameless, retry_after=retry_after)
