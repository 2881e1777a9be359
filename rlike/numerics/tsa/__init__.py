"""Methods of Cryer and Chan (2008), Time Series Analysis with Applications in R."""
