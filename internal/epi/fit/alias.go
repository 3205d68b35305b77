package fit

import "github.com/kermack/kermack/internal/epi/forecast"

// Prediction is forecast.Prediction.
type Prediction = forecast.Prediction

// Levels is forecast.Levels.
var Levels = forecast.Levels
