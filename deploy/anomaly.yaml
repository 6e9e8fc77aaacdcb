# The keys are the flags of "anomaly serve --help". Check a change with "anomaly serve --check --config FILE".

# Your own prefixes, or the path of a file with one prefix per line.
networks: [192.0.2.0/24, "2001:db8::/32"]

# The routers that may send flows.
exporters: [198.51.100.1]

# The address of the console and the API. An address other than loopback needs a token.
http: 127.0.0.1:8080
