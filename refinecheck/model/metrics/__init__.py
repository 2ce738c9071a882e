"""Every metric, exactly. Those of an envelope alone are here; the modules also take timetables."""

from refinecheck.model.metrics.envelopes import (
    changeovers,
    delivered,
    on_time_orders,
    on_time_units,
    production_cost,
    profit,
)

__all__ = [
    "changeovers",
    "delivered",
    "on_time_orders",
    "on_time_units",
    "production_cost",
    "profit",
]
