apiVersion: apps/v1
kind: Deployment
metadata:
  name: anomaly-ingest
  annotations:
    roles: ingest
spec:
  minReadySeconds: 15
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels:
      app.kubernetes.io/name: anomaly
      app.kubernetes.io/component: ingest
  template:
    metadata:
      labels:
        app.kubernetes.io/name: anomaly
        app.kubernetes.io/component: ingest
        anomaly/ingest: "true"
    # Filled in by kustomization.yaml.
    spec: {}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: anomaly-ingest
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: anomaly-ingest}
  minReplicas: 2
  maxReplicas: 12
  # The target is only 50% CPU, because an attack raises the flow rate faster than a new pod can start.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  # Scale down slowly: adding or removing a pod marks the open bins as incomplete.
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 3600
      policies:
        - {type: Pods, value: 1, periodSeconds: 1800}
