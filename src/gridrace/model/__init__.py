"""The modelling language, and the flat form of a model that the engines get."""
