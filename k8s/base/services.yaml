# The routers send their flows to this service.
apiVersion: v1
kind: Service
metadata:
  name: anomaly-flows
spec:
  type: LoadBalancer
  # An exporter is identified by its source address, and only the policy Local preserves that address.
  externalTrafficPolicy: Local
  # All datagrams of an exporter must reach one node, which tracks its sequence numbers and clock skew.
  sessionAffinity: ClientIP
  selector:
    app.kubernetes.io/name: anomaly
    anomaly/ingest: "true"
  ports:
    - {name: netflow, port: 2055, targetPort: netflow, protocol: UDP}
    - {name: ipfix, port: 4739, targetPort: ipfix, protocol: UDP}
    - {name: sflow, port: 6343, targetPort: sflow, protocol: UDP}
---
# The console and the API. Every node serves the data of the whole cluster.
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
# Gives each pod a DNS name, so that Prometheus can scrape it.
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
