"""Spreading models: how an infection crosses an edge, and random outbreaks."""

from hideseek.outbreaks.contacts import (
    Contact,
    contact_after,
    contact_integral,
    contact_level,
    contact_table,
    time_of_contact,
)
from hideseek.outbreaks.delays import DelayTable, delay_cumulative, delay_density, delay_table
from hideseek.outbreaks.named_outbreaks import run_outbreak
from hideseek.outbreaks.options import OutbreakOptions
from hideseek.outbreaks.outbreak_result import Outbreak
from hideseek.outbreaks.spreading import simulate
from hideseek.outbreaks.transmission import (
    NEVER,
    Transmission,
    exposure,
    has_contacts,
    infectiousness,
    is_constant,
    own_delay,
    own_infectiousness,
    time_of_exposure,
)

__all__ = [
    "NEVER",
    "Contact",
    "DelayTable",
    "Outbreak",
    "OutbreakOptions",
    "Transmission",
    "contact_after",
    "contact_integral",
    "contact_level",
    "contact_table",
    "delay_cumulative",
    "delay_density",
    "delay_table",
    "exposure",
    "has_contacts",
    "infectiousness",
    "is_constant",
    "own_delay",
    "own_infectiousness",
    "run_outbreak",
    "simulate",
    "time_of_contact",
    "time_of_exposure",
]
