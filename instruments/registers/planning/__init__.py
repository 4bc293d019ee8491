"""What a register's rows would add to the lab and change in it. Nothing here writes."""
