package scale

import (
	"math"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// A period is a way to pick days from the calendar, such as every Monday.
type period struct {
	maxGap   float64 // the most days from one to the next
	layout   string  // for time.Format
	startsOn func(time.Time) bool
}

// periods lists the periods from the shortest to the longest.
func periods() []period {
	monday := func(t time.Time) bool { return t.Weekday() == time.Monday }
	all := []period{
		{1, "2 Jan", func(time.Time) bool { return true }},
		{2, "2 Jan", func(t time.Time) bool { return t.Unix()/secondsPerDay%2 == 0 }},
		{7, "2 Jan", monday},
		{17, "2 Jan", func(t time.Time) bool { return t.Day() == 1 || t.Day() == 15 }},
	}
	for _, months := range []int{1, 2, 3, 4, 6} {
		all = append(all, period{31 * float64(months), "Jan", func(t time.Time) bool {
			return t.Day() == 1 && int(t.Month()-1)%months == 0
		}})
	}
	for _, years := range []int{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000} {
		all = append(all, period{366 * float64(years), "2006", func(t time.Time) bool {
			return t.YearDay() == 1 && t.Year()%years == 0
		}})
	}
	return all
}

// dateTicks marks midnights on calendar boundaries, between two counts of days from the epoch.
func dateTicks(epoch time.Time, low, high float64, maxTicks int) []Tick {
	// Count on the epoch's own clock, where every day has 24 hours.
	_, zone := epoch.Zone()
	origin := float64(epoch.Unix()+int64(zone)) / secondsPerDay
	for _, p := range periods() {
		if (high-low)/p.maxGap > float64(maxTicks+1) {
			continue
		}
		var ticks []Tick
		year := ""
		for day := math.Ceil(origin + low - tickTolerance); day <= origin+high+tickTolerance; day++ {
			date := time.Unix(int64(day)*secondsPerDay, 0).UTC()
			if !p.startsOn(date) {
				continue
			}
			tick := Tick{Value: day - origin, Label: date.Format(p.layout)}
			y := date.Format("2006")
			if y != year && y != tick.Label {
				tick.Year = y
				year = y
			}
			ticks = append(ticks, tick)
		}
		if len(ticks) <= maxTicks {
			return ticks
		}
	}
	return nil
}
