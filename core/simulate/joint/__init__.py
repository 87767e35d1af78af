"""High-order simulation of several variables.

`images` holds a training image of them all, and can give it the samples' relations. `factors`
is the method of Minniakhmetov and Dimitrakopoulos (2017), which simulates decorrelated factors
apart. `shared` draws all variables from one replicate.
"""
