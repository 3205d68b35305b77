package chance

import "math"

// byInversion is the mean below which to add up probabilities is quicker than rejection.
const byInversion = 14

// Leaving is how many of n leave, if each does with probability 1 − exp(−hazard).
func (s *Stream) Leaving(n, hazard float64) float64 {
	mean := n * hazard // or a little less
	if mean >= byInversion || hazard > 0.5 {
		return s.Binomial(n, -math.Expm1(-hazard))
	}
	u := s.Uniform()
	if u < 1-mean { // which is at most exp(−mean), the chance that nobody leaves
		return 0
	}
	return invertBinomial(u, n, math.Exp(-mean), math.Expm1(hazard))
}

// Binomial is the number of successes in n trials.
func (s *Stream) Binomial(n, p float64) float64 {
	switch {
	case !(p > 0) || n == 0:
		return 0
	case p > 0.5:
		return n - s.Binomial(n, 1-p)
	case n*p < byInversion:
		return invertBinomial(s.Uniform(), n, math.Exp(n*math.Log1p(-p)), p/(1-p))
	}
	return s.rejectBinomial(n, p)
}

// invertBinomial walks up from the chance of 0, given the odds of a success.
func invertBinomial(u, n, chance, odds float64) (k float64) {
	for ; u >= chance && k < n && chance > 0; k++ {
		u -= chance
		chance *= (n - k) * odds / (k + 1)
	}
	return k
}

// rejectBinomial is algorithm BTRS of Hörmann (1993), for n p ≥ 10 and p ≤ 1/2.
func (s *Stream) rejectBinomial(n, p float64) float64 {
	sd := math.Sqrt(n * p * (1 - p))
	b := 1.15 + 2.53*sd
	a, centre := -0.0873+0.0248*b+0.01*p, n*p+0.5
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		edge := 0.5 - math.Abs(u)
		k := math.Floor((2*a/edge+b)*u + centre)
		if edge >= 0.07 && v*b <= 0.92*b-4.2 {
			return k
		}
		if k < 0 || k > n {
			continue
		}
		v *= (2.83 + 5.1/b) * sd / (a/(edge*edge) + b)
		if underBinomial(v, k, n, p) {
			return k
		}
	}
}

// underBinomial reports whether v is at most the chance of k over that of the mode.
func underBinomial(v, k, n, p float64) bool {
	mode, odds := math.Floor((n+1)*p), p/(1-p)
	if low, high := min(k, mode), max(k, mode); high-low <= 24 {
		upper, lower := 1.0, 1.0 // the chance of high over that of low, as a fraction
		for i := low; i < high; i++ {
			upper, lower = upper*(n-i)*odds, lower*(i+1)
		}
		if k < mode {
			return v*upper <= lower
		}
		return v*lower <= upper
	}
	return math.Log(v) <= (mode+0.5)*math.Log((mode+1)/(odds*(n-mode+1)))+
		(n+1)*math.Log1p((k-mode)/(n-k+1))+
		(k+0.5)*math.Log(odds*(n-k+1)/(k+1))+
		stirlingTail(mode)+stirlingTail(n-mode)-stirlingTail(k)-stirlingTail(n-k)
}

// stirlingTail is log k! less Stirling's formula in k + 1.
func stirlingTail(k float64) float64 {
	if k < 15 {
		exact, _ := math.Lgamma(k + 1)
		return exact - (k+0.5)*math.Log(k+1) + k + 1 - 0.5*math.Log(2*math.Pi)
	}
	r := 1 / (k + 1)
	return r * (1.0/12 - r*r*(1.0/360-r*r*(1.0/1260-r*r/1680)))
}

// Poisson draws by inversion, or by algorithm PTRS of Hörmann (1993).
func (s *Stream) Poisson(mean float64) (k float64) {
	if mean < byInversion {
		for u, chance := s.Uniform(), math.Exp(-mean); u >= chance && chance > 0; k++ {
			u -= chance
			chance *= mean / (k + 1)
		}
		return k
	}
	b := 0.931 + 2.53*math.Sqrt(mean)
	a := -0.059 + 0.02483*b
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		edge := 0.5 - math.Abs(u)
		k = math.Floor((2*a/edge+b)*u + mean + 0.43)
		if edge >= 0.07 && v <= 0.9277-3.6224/(b-2) {
			return k
		}
		if k < 0 || edge < 0.013 && v > edge {
			continue
		}
		// The logarithm of the chance of k, arranged so that nothing large cancels.
		logChance := k*math.Log1p((mean-k-1)/(k+1)) + k + 1 - mean - 0.5*math.Log(2*math.Pi*(k+1)) - stirlingTail(k)
		if math.Log(v*(1.1239+1.1328/(b-3.4))/(a/(edge*edge)+b)) <= logChance {
			return k
		}
	}
}
