# The keys are the flags of "anomaly serve --help". All nodes share this file.

# Your own prefixes.
networks: [100.64.0.0/16]

# The routers that may send flows. Without this list, all senders are accepted, but their flows never cause a ban.
# exporters: [192.0.2.1, 192.0.2.2]

log-format: json
