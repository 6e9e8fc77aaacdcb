# For "promtool test rules": a sound service fires nothing, and each fault fires its own rule.
rule_files: [../../../deploy/monitoring/rules.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="anomaly"}', values: 1x40}
      - {series: anomaly_collector_records_total, values: 0+100x40}
      - {series: 'anomaly_collector_dropped_total{reason="not-at-border"}', values: 0+100x40}
      - {series: anomaly_collector_kernel_drops_total, values: 7x40}
      - {series: 'anomaly_exporter_last_heard_seconds{exporter="a",instance="former"}', values: 0x40}
      - {series: 'anomaly_exporter_last_heard_seconds{exporter="a",instance="present"}', values: 0+60x40}
      - {series: anomaly_store_available, values: 1x40}
      - {series: anomaly_alerts_failing, values: 0x40}
      - {series: 'anomaly_cluster_leader{instance="one"}', values: 1x40}
      - {series: 'anomaly_cluster_leader{instance="other"}', values: 0x40}
      - {series: anomaly_problems, values: 0x40}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 35m, exp_samples: []}
  - interval: 1m
    input_series:
      - {series: 'up{job="anomaly"}', values: 0x40}
      - {series: anomaly_collector_records_total, values: 5x40}
      - {series: 'anomaly_collector_dropped_total{reason="queue-full"}', values: 0+100x40}
      - {series: 'anomaly_exporter_last_heard_seconds{exporter="a"}', values: 0x40}
      - {series: anomaly_store_available, values: 0x40}
      - {series: anomaly_alerts_failing, values: 1x40}
      - {series: anomaly_cluster_leader, values: 0x40}
      - {series: anomaly_problems, values: 2x40}
    promql_expr_test:
      - {expr: 'count(ALERTS{alertstate="firing"})', eval_time: 35m, exp_samples: [{labels: "{}", value: 8}]}
