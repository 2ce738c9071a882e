"""The report as a workbook that can be edited and audited again."""
