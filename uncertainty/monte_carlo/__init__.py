"""The propagation of distributions (JCGM 101, JJF 1059.2). Its modules load numpy."""
