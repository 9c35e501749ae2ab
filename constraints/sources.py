"""Where the rules come from."""

from dataclasses import dataclass
from typing import Literal

Standing = Literal["regulation", "standard", "handbook", "practice", "user"]


@dataclass(frozen=True)
class Source:
    citation: str
    standing: Standing
    """Whether the rule is a regulation's own text, a standard's, a handbook's, or only common practice."""


def handbook(place: str) -> Source:
    return Source(f"Machine-design handbook, {place}", "handbook")


def ibr_in_handbook(place: str) -> Source:
    return Source(f"IBR as stated in a machine-design handbook, {place}", "handbook")


def ibr(regulation: int) -> Source:
    return Source(f"Indian Boiler Regulations 1950, regulation {regulation}", "regulation")


def transcribed(clause: str) -> Source:
    return Source(f"{clause}, from a transcription and not from the standard itself", "standard")


FASTENER_NOTES = Source("Machine-design course notes on fasteners and welds", "handbook")
VARIABLE_LOADING = Source("NPTEL Machine Design I, joints with variable loading", "handbook")
COMMON_PRACTICE = Source("Common practice", "practice")
GEOMETRY = Source("Geometry of the joint", "practice")
IS_800 = Source("IS 800", "standard")
ISO_898 = Source("ISO 898-1", "standard")
NOT_IN_THE_CODE = Source("Common practice; not from the standard, nor from a transcription of it", "practice")


def unconfirmed(clause: str) -> Source:
    return Source(f"{clause}; unconfirmed, and used only where it errs on the safe side", "standard")
