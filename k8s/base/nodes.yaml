apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: anomaly
spec:
  # An odd number, so that one side of a network split has a majority.
  replicas: 3
  serviceName: anomaly-nodes
  # Start all pods together: a pod is ready only after it joins the cluster, and any pod may be the one to create it.
  podManagementPolicy: Parallel
  # Gives the partitions time to move before a rolling update stops the next pod.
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
      # Otherwise Kubernetes sets variables such as ANOMALY_PORT, which look like settings of the service.
      enableServiceLinks: false
      # Covers the 10 s preStop sleep, and the 60 s that a node may need to hand its work to other nodes.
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
            # Stops the .NET runtime from creating a diagnostics socket in /tmp.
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
            # Keep receiving flows until the load balancer has stopped sending to this pod.
            preStop:
              sleep: {seconds: 10}
          # No CPU limit: a throttled node misses cluster heartbeats and drops datagrams.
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
