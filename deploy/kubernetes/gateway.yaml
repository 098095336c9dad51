# The way in for browsers. An overlay sets the class of the cluster's controller, and the host name of both listeners.
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  name: dashboard
spec:
  gatewayClassName: example
  listeners:
    - name: https
      protocol: HTTPS
      port: 443
      hostname: energymesh.example
      tls:
        mode: Terminate
        certificateRefs: [{ name: dashboard-tls }]
    - name: http
      protocol: HTTP
      port: 80
      hostname: energymesh.example
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: dashboard
spec:
  parentRefs: [{ name: dashboard, sectionName: https }]
  rules:
    - backendRefs: [{ name: dashboard, port: 5080 }]
      # An open page holds its connection for hours, so there is no time limit.
      timeouts: { request: 0s }
      # That page lives in one pod, so a browser must keep to it. This field is in the API's experimental channel.
      sessionPersistence: { type: Cookie, sessionName: dashboard-pod }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: to-https
spec:
  parentRefs: [{ name: dashboard, sectionName: http }]
  rules:
    - filters:
        - type: RequestRedirect
          requestRedirect: { scheme: https, statusCode: 301 }
