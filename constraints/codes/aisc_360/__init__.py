"""AISC 360-22, by LRFD or ASD."""
