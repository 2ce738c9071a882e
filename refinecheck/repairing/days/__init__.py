"""Repairs an envelope: its molds, quotas and deliveries, day by day."""
