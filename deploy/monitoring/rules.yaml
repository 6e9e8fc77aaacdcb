# Prometheus alert rules for the health of the service. The scrape job must be named "anomaly".
groups:
  - name: anomaly
    rules:
      - alert: AnomalyDown
        expr: up{job="anomaly"} == 0 or absent(up{job="anomaly"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "anomaly does not respond at {{ $labels.instance }}, so attacks may go unnoticed."

      - alert: AnomalyGetsNoFlows
        expr: sum by (job) (rate(anomaly_collector_records_total[5m])) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No flows have arrived for ten minutes. Check the routers' export and the firewall.

      - alert: AnomalyExporterSilent
        expr: time() - max by (job, exporter) (anomaly_exporter_last_heard_seconds) > 600
        labels: {severity: warning}
        annotations:
          summary: "The exporter {{ $labels.exporter }} has been silent for ten minutes."

      - alert: AnomalyDropsFlows
        expr: >-
          sum by (job, instance) (rate(anomaly_collector_dropped_total{reason=~"queue-full|uncollected"}[5m])) > 0
          or sum by (job, instance) (rate(anomaly_collector_kernel_drops_total[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps dropping flows. Give it more CPU, or sample fewer packets."

      - alert: AnomalyStoreAway
        expr: anomaly_store_available == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot use its database. Detection continues; incidents wait in memory."

      - alert: AnomalyCannotAlert
        expr: anomaly_alerts_failing > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Alerts cannot be delivered to the channel {{ $labels.channel }}."

      - alert: AnomalyHasNoLeader
        expr: sum by (job) (anomaly_cluster_leader) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The cluster has no leader, so no node alerts or mitigates.

      - alert: AnomalyHasProblems
        expr: anomaly_problems > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} reports problems. The console's Health page says what to do."
