# A single PostgreSQL server. Detection continues while it is down for a short time.
# To use your own server, put its URL in the secret's key "store".
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: anomaly-postgres
spec:
  replicas: 1
  serviceName: anomaly-postgres
  selector:
    matchLabels:
      app.kubernetes.io/name: anomaly-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: anomaly-postgres
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: postgres:17
          env:
            - {name: POSTGRES_USER, value: anomaly}
            # Use a subfolder, because the volume's top folder is owned by root and may contain lost+found.
            - {name: PGDATA, value: /var/lib/postgresql/data/anomaly}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: anomaly
                  key: postgres-password
          ports:
            - {name: postgres, containerPort: 5432}
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=anomaly]
            periodSeconds: 5
          resources:
            requests: {cpu: 100m, memory: 512Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: socket, mountPath: /var/run/postgresql}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: socket, emptyDir: {}}
        - {name: scratch, emptyDir: {}}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
---
apiVersion: v1
kind: Service
metadata:
  name: anomaly-postgres
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: anomaly-postgres
  ports:
    - {name: postgres, port: 5432, targetPort: postgres}
