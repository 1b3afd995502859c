"""The decoders, and the ladder that takes each word to the first one that can prove its list."""

from agdecode._decoders.ladder import Ladder, Options
from agdecode._decoders.nearest import AMBIGUOUS, FAILED
from agdecode._decoders.setup import Goal, Radius, Setup
