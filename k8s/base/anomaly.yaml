# The keys are the flags of "anomaly serve --help". All nodes share this file.

# Your own prefixes.
networks: [100.64.0.0/16]

# The routers that may send flows. Until they are named, all are heard, but nothing is banned for what they say.
# exporters: [192.0.2.1, 192.0.2.2]

log-format: json
