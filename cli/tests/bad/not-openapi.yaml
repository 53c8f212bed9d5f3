name: shop
services: [web]
