apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: anomaly
spec:
  # An odd number, so that a split leaves a majority.
  replicas: 3
  serviceName: anomaly-nodes
  # No pod is ready before it is in a cluster, and the first pod need not be the one that founds it.
  podManagementPolicy: Parallel
  # Lets the partitions settle before a rolling update takes the next pod.
  minReadySeconds: 15
  selector:
    matchLabels:
      app.kubernetes.io/name: anomaly
      app.kubernetes.io/component: node
  template:
    metadata:
      labels:
        app.kubernetes.io/name: anomaly
        app.kubernetes.io/component: node
        anomaly/ingest: "true"
    spec:
      serviceAccountName: anomaly
      # Kubernetes would set variables such as ANOMALY_PORT, which look like our settings.
      enableServiceLinks: false
      # The pause before the stop, and the 60 s that a node may take to hand over.
      terminationGracePeriodSeconds: 80
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: anomaly
              app.kubernetes.io/component: node
      containers:
        - name: anomaly
          image: anomaly:0.1.0
          args:
            - serve
            - --config=/run/config/anomaly.yaml
            - --http=0.0.0.0:8080
            - --token-file=/run/secrets/anomaly/token
            - --cluster=$(POD_IP):4053
            - --discover-pods=app.kubernetes.io/name=anomaly,app.kubernetes.io/component=node
            - --cluster-certificate=/run/secrets/anomaly/tls.crt
            - --cluster-key=/run/secrets/anomaly/tls.key
            - --cluster-ca=/run/secrets/anomaly/ca.crt
          env:
            - name: ANOMALY_ROLES
              value: ingest,detect
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: ANOMALY_STORE
              valueFrom:
                secretKeyRef:
                  name: anomaly
                  key: store
            # The runtime would put a socket into /tmp.
            - name: DOTNET_EnableDiagnostics
              value: "0"
          ports:
            - {name: http, containerPort: 8080}
            - {name: cluster, containerPort: 4053}
            - {name: netflow, containerPort: 2055, protocol: UDP}
            - {name: ipfix, containerPort: 4739, protocol: UDP}
            - {name: sflow, containerPort: 6343, protocol: UDP}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 3
          lifecycle:
            # Flows keep coming until the load balancer has noticed that the pod is leaving.
            preStop:
              sleep: {seconds: 10}
          # No CPU limit: a throttled node misses heartbeats and datagrams.
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: config, mountPath: /run/config, readOnly: true}
            - {name: secrets, mountPath: /run/secrets/anomaly, readOnly: true}
      volumes:
        - name: config
          configMap:
            name: anomaly
        - name: secrets
          secret:
            secretName: anomaly
            defaultMode: 0440
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: anomaly
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: anomaly
