returns <- diff(log(EuStockMarkets))
apart <- as.dist(1 - cor(returns))
print(apart, digits = 3)
dist(airquality[3:6, 1:4], "manhattan", diag = TRUE)
dist(cars[1:3, ], "canberra")

arrests <- dist(USArrests[1:10, ])
for (method in c("ward.D2", "single", "complete", "average", "centroid")) {
  tree <- hclust(arrests, method)
  cat(method, round(tree$height, 2), tree$order, "\n")
}
tree <- hclust(arrests)
tree
tree$merge
cutree(tree, 2:3)
cutree(tree, h = 100)
plot(tree)
print(rect.hclust(tree, 3))

components <- princomp(returns, cor = TRUE)
components
summary(components, loadings = TRUE)
predict(components, returns[1:2, ])
biplot(components)
