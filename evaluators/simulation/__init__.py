"""A discrete-event simulation of the dock floor, after Tong (2009, chapter 7 and appendix E)."""
