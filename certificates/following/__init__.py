"""Following a customer's devices: their receipt, their progress, their PDFs and their due dates."""
