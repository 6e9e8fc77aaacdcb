# Egress is not restricted, because the addresses of alert channels and BGP daemons differ at each site.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: anomaly
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: anomaly
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: anomaly
      ports:
        - {port: cluster}
    - from:
        - namespaceSelector: {}
      ports:
        - {port: http}
    # Restrict this to your routers with an ipBlock.
    - ports:
        - {port: netflow, protocol: UDP}
        - {port: ipfix, protocol: UDP}
        - {port: sflow, protocol: UDP}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: anomaly-postgres
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: anomaly-postgres
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: anomaly
      ports:
        - {port: postgres}
