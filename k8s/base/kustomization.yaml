apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - access.yaml
  - nodes.yaml
  - services.yaml
  - network-policy.yaml
  - postgres.yaml

# The ConfigMap keeps its name when its content changes, so the nodes reload it without a restart.
configMapGenerator:
  - name: anomaly
    files: [anomaly.yaml]
    options:
      disableNameSuffixHash: true
