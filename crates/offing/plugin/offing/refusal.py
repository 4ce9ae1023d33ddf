"""The errors that users see."""


class Refusal(Exception):
    """Why an algorithm stops, and what to do about it."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(f"{cause.rstrip('.')}.\n{remedy}")


class Cancelled(Refusal):
    def __init__(self) -> None:
        super().__init__("Cancelled", "The earlier results and finished downloads are kept.")
