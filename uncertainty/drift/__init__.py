"""What repeated measurements of one quantity show: its drift, an interval, a control chart."""
