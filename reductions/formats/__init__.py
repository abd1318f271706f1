"""Users' files in and out. docs/formats.md describes the formats, the notes and the limits."""

from reductions.formats.ballot_tables import read_ballots
from reductions.formats.ballots import Ballots
from reductions.formats.detection import FORMATS
from reductions.formats.instances import read_instances, read_network
from reductions.formats.network import Network
from reductions.formats.solutions import read_solution
from reductions.formats.source import Reading
from reductions.formats.writers import OUTPUT_FORMATS, write_instance

__all__ = [
    "FORMATS",
    "OUTPUT_FORMATS",
    "Ballots",
    "Network",
    "Reading",
    "read_ballots",
    "read_instances",
    "read_network",
    "read_solution",
    "write_instance",
]
