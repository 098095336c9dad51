apiVersion: apps/v1
kind: Deployment
metadata:
  name: every
spec:
  template:
    metadata:
      annotations:
        dapr.io/enabled: "true"
        dapr.io/app-protocol: grpc
        dapr.io/app-port: "5081"
        dapr.io/max-body-size: 64Mi
        dapr.io/enable-app-health-check: "true"
        # The default is half a second, which a pod can miss while a solver has every core.
        dapr.io/app-health-probe-timeout: "4000"
        dapr.io/api-token-secret: dapr-tokens
        dapr.io/app-token-secret: dapr-tokens
        # The sidecar outlives the preStop pause and the drain, since the calls under way go through it.
        dapr.io/block-shutdown-duration: 120s
        dapr.io/sidecar-cpu-request: 100m
        dapr.io/sidecar-memory-request: 128Mi
        dapr.io/sidecar-memory-limit: 1Gi
        dapr.io/env: GOMEMLIMIT=900MiB
        dapr.io/sidecar-seccomp-profile-type: RuntimeDefault
    spec:
      enableServiceLinks: false
      terminationGracePeriodSeconds: 135
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      volumes:
        - { name: scratch, emptyDir: { sizeLimit: 1Gi } }
      containers:
        - name: service
          ports:
            - { name: http, containerPort: 5080 }
            - { name: grpc, containerPort: 5081 }
          env:
            - { name: ENERGYMESH_Address, value: 0.0.0.0 }
            - { name: ENERGYMESH_DrainSeconds, value: "60" }
            - name: ENERGYMESH_Access__ApiKeys
              valueFrom: { secretKeyRef: { name: energymesh, key: api-keys } }
            - name: DAPR_API_TOKEN
              valueFrom: { secretKeyRef: { name: dapr-tokens, key: token } }
            - name: APP_API_TOKEN
              valueFrom: { secretKeyRef: { name: dapr-tokens, key: token } }
          # Other sidecars call a pod for 20 s after their last look-up, and CoreDNS may cache its address for 30 s
          # before that. The pod serves on until both have passed, and only then begins its drain.
          lifecycle:
            preStop:
              sleep: { seconds: 55 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          # Generous, since a solver keeps every core busy.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: scratch, mountPath: /tmp }
