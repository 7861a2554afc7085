package config

func unattendedSettings() []*setting {
	return topic(unattended, []*setting{
		{key: keyName, perJob: true, help: "the job's name, unique in the file",
			more:  "Every job needs one.",
			field: func(d *draft) any { return viaText(d.name, schema{"pattern": `^[^\s-](.*\S)?$`}) }},
		{key: "schedule", guess: "cron", perJob: true, help: "when serve runs the job: five cron fields, @daily, or @every 15m",
			field: func(d *draft) any { return checked(&d.Schedule.Cron, parseCron) }},
		{key: "timezone", guess: "tz", help: "the schedule's time zone, such as Europe/London (default the machine's)",
			field: func(d *draft) any { return checked(&d.Schedule.Timezone, loadZone) }},
		{key: "run_at_start", help: "also run the job as soon as serve starts",
			field: func(d *draft) any { return &d.RunAtStart }},
		{key: "timeout", help: "the limit on one attempt (default none)",
			field: func(d *draft) any { return &d.Timeout }},
		{key: "retries", guess: "retry", initial: "3", help: "how often serve tries again after a failure that may pass",
			field: func(d *draft) any { return &d.Retries }},
		{key: "backoff", guess: "retry_backoff", initial: "10s", help: "the wait before the first retry; it doubles each time",
			more:  "It grows to at most 15 minutes, and up to half is added at random.",
			field: func(d *draft) any { return &d.Backoff }},
	})
}

func servingSettings() []*setting {
	return topic(Serving, []*setting{
		{key: "serve.listen", flag: "listen", common: true,
			help:  "offer status and metrics on `HOST:PORT`; the routes are /healthz, /jobs and /metrics (default off)",
			field: func(d *draft) any { return checked(&d.serve.Listen, parseListen) }},
		{key: "serve.log_format", flag: "log-format", guess: "log", initial: "text", help: "log as `text|json`",
			more:  "Logs go to standard error.",
			field: func(d *draft) any { return wordIn(&d.serve.LogFormat, "text", "json") }},
		{key: "serve.log_level", flag: "log-level", initial: "info", help: "log from this level up: `info|warn|error`",
			field: func(d *draft) any { return wordIn(&d.serve.LogLevel, "info", "warn", "error") }},
	})
}
