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
  # Half, because an attack multiplies the flows sooner than a pod can start.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  # Each change marks the open bins as incomplete, so changes should be rare.
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 3600
      policies:
        - {type: Pods, value: 1, periodSeconds: 1800}
