"""Regenerates the tables and figures of Harms et al., arXiv:1609.00356."""

from .printed import printed
from .reproduce import reproduce
from .results import Request

__all__ = ["Request", "printed", "reproduce"]
