# Where the routers send.
apiVersion: v1
kind: Service
metadata:
  name: anomaly-flows
spec:
  type: LoadBalancer
  # An exporter is known by its source address, which only Local keeps.
  externalTrafficPolicy: Local
  # Its sequence numbers and its clock can be followed only if all of its datagrams reach one node.
  sessionAffinity: ClientIP
  selector:
    app.kubernetes.io/name: anomaly
    anomaly/ingest: "true"
  ports:
    - {name: netflow, port: 2055, targetPort: netflow, protocol: UDP}
    - {name: ipfix, port: 4739, targetPort: ipfix, protocol: UDP}
    - {name: sflow, port: 6343, targetPort: sflow, protocol: UDP}
---
# The console and the API. Any node answers for all.
apiVersion: v1
kind: Service
metadata:
  name: anomaly
spec:
  selector:
    app.kubernetes.io/name: anomaly
  ports:
    - {name: http, port: 8080, targetPort: http}
---
# Gives each pod a name, for Prometheus to scrape.
apiVersion: v1
kind: Service
metadata:
  name: anomaly-nodes
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: anomaly
  ports:
    - {name: http, port: 8080, targetPort: http}
