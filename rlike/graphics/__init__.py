"""R's plot model, recorded as a display list, and the devices that show or store it."""
