package model_test

import (
	"testing"

	"github.com/kermack/kermack/internal/lang/model"
)

func ruleTexts(rules []*model.Rule) (texts []string) {
	for _, r := range rules {
		texts = append(texts, r.Syntax.Text)
	}
	return texts
}

func TestScenarioInheritsOnce(t *testing.T) {
	m := mustCheck(t, ages+`
scenario both extends left, right { beta *= 5 }
scenario left extends root { beta *= 3 }
scenario right extends root { beta *= 4 }
scenario root { beta *= 2 }
beta *= 1`)
	wantEqual(t, ruleTexts(m.Scenarios[1].Rules), "beta *= 1", "beta *= 2", "beta *= 3", "beta *= 4", "beta *= 5")
}

func TestDefinitions(t *testing.T) {
	m := mustCheck(t, ages+"beta *= 2; beta = 1; from 3: beta = 4; beta = beta / 2; pop[young] = 1")
	base, beta := m.Scenarios[0], m.Symbol("beta")
	wantEqual(t, ruleTexts(base.Definitions(true)[beta].Rules), "beta = 1", "from 3: beta = 4", "beta = beta / 2")
	wantEqual(t, ruleTexts(base.Definitions(false)[beta].Rules), "beta = 1", "beta = beta / 2")
	if d := base.Definitions(true); !d[beta].Replaced || d[m.Symbol("pop")].Replaced {
		t.Error("beta should be replaced, and pop not")
	}
}
