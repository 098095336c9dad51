# A kubeconfig that leads nowhere, so that rendering the manifests contacts no cluster.
apiVersion: v1
kind: Config
current-context: none
