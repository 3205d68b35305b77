package web

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
)

// contentSecurityPolicy lets the page run its own script and talk to its own server, and no more. No text can become markup under it.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// guard refuses what another site could have a browser send: under its own name,
// rebound to loopback (Host), or from its own page (Origin).
func guard(port int, next http.Handler) http.Handler {
	hosts := map[string]bool{}
	for _, name := range []string{"127.0.0.1", "localhost"} {
		hosts[fmt.Sprint(name, ":", port)] = true
		hosts[name] = port == 80 // which a browser leaves out
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentSecurityPolicy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Cross-Origin-Opener-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		if r.Method == http.MethodPost {
			h.Set("Content-Type", "application/x-ndjson")
		}
		origin := r.Header.Get("Origin")
		switch {
		case !hosts[strings.ToLower(r.Host)] || origin != "" && origin != "http://"+r.Host:
			refuse(w, http.StatusForbidden, fmt.Errorf("this server answers only its own page, at http://127.0.0.1:%d/", port))
		case r.Method == http.MethodPost && r.Header.Get("Content-Type") != "application/json": // which no form can send
			refuse(w, http.StatusUnsupportedMediaType, errors.New("a request must be application/json"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}
