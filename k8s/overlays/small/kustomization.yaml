# Three small nodes with both roles, ingest and detect, for a lab or a few routers. No load balancer is needed.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: anomaly

resources:
  - ../../base

patches:
  - target: {kind: StatefulSet, name: anomaly}
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: {cpu: 200m, memory: 512Mi}
          limits: {memory: 1Gi}
  - target: {kind: Service, name: anomaly-flows}
    patch: |
      - {op: replace, path: /spec/type, value: NodePort}
      - {op: add, path: /spec/ports/0/nodePort, value: 32055}
      - {op: add, path: /spec/ports/1/nodePort, value: 30739}
      - {op: add, path: /spec/ports/2/nodePort, value: 30343}
