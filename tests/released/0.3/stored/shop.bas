NAME
 XU x         wood
 XU y         labour
ENDATA
