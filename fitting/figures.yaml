# Written by `python -m fitting.derive` from the `fit` part of split.yaml. Do not edit.
oak:
  trees: class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer 1997)
  years: 120
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 25
      measures: {top_height_m: 11.2}
    - age_yr: 30
      measures: {top_height_m: 13.1}
    - age_yr: 40
      measures: {top_height_m: 16.3, total_volume_m3_ha: 195.0}
    - age_yr: 50
      measures: {top_height_m: 18.9, total_volume_m3_ha: 286.0}
    - age_yr: 60
      measures: {top_height_m: 21.0, total_volume_m3_ha: 376.0}
    - age_yr: 85
      measures: {top_height_m: 25.1, total_volume_m3_ha: 593.0}
    - age_yr: 120
      measures: {top_height_m: 29.0, total_volume_m3_ha: 868.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 4.89}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 8.13}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 11.8}
beech:
  trees: class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer 1997)
  years: 120
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 35
      measures: {top_height_m: 12.9}
    - age_yr: 40
      measures: {top_height_m: 15.3, total_volume_m3_ha: 167.0}
    - age_yr: 45
      measures: {top_height_m: 17.5, total_volume_m3_ha: 228.0}
    - age_yr: 55
      measures: {top_height_m: 21.4, total_volume_m3_ha: 361.0}
    - age_yr: 70
      measures: {top_height_m: 26.1, total_volume_m3_ha: 572.0}
    - age_yr: 90
      measures: {top_height_m: 30.7, total_volume_m3_ha: 854.0}
    - age_yr: 120
      measures: {top_height_m: 35.4, total_volume_m3_ha: 1260.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 6.76}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 10.3}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 14.0}
pine:
  trees: class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer 1997)
  years: 120
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 25
      measures: {top_height_m: 11.8}
    - age_yr: 30
      measures: {top_height_m: 13.8}
    - age_yr: 40
      measures: {top_height_m: 17.3, total_volume_m3_ha: 379.0}
    - age_yr: 50
      measures: {top_height_m: 20.3, total_volume_m3_ha: 507.0}
    - age_yr: 60
      measures: {top_height_m: 22.8, total_volume_m3_ha: 622.0}
    - age_yr: 85
      measures: {top_height_m: 27.2, total_volume_m3_ha: 862.0}
    - age_yr: 120
      measures: {top_height_m: 30.7, total_volume_m3_ha: 1120.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 4.56}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 7.04}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 9.7}
spruce:
  trees: class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer 1997)
  years: 110
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 25
      measures: {top_height_m: 10.9}
    - age_yr: 30
      measures: {top_height_m: 13.8}
    - age_yr: 35
      measures: {top_height_m: 16.5, total_volume_m3_ha: 289.0}
    - age_yr: 45
      measures: {top_height_m: 21.2, total_volume_m3_ha: 462.0}
    - age_yr: 60
      measures: {top_height_m: 26.7, total_volume_m3_ha: 721.0}
    - age_yr: 80
      measures: {top_height_m: 31.8, total_volume_m3_ha: 1050.0}
    - age_yr: 110
      measures: {top_height_m: 36.2, total_volume_m3_ha: 1480.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 4.14}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 6.47}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 8.99}
douglas-fir:
  trees: class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer 1997)
  years: 115
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 15
      measures: {top_height_m: 8.3}
    - age_yr: 20
      measures: {top_height_m: 12.9}
    - age_yr: 30
      measures: {top_height_m: 20.7, total_volume_m3_ha: 338.0}
    - age_yr: 40
      measures: {top_height_m: 26.8, total_volume_m3_ha: 599.0}
    - age_yr: 55
      measures: {top_height_m: 33.5, total_volume_m3_ha: 993.0}
    - age_yr: 80
      measures: {top_height_m: 41.0, total_volume_m3_ha: 1600.0}
    - age_yr: 115
      measures: {top_height_m: 47.4, total_volume_m3_ha: 2310.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 4.71}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 6.83}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 8.99}
loblolly-pine:
  trees: heights (Kung 1986) and stands (McCarthy et al. 2010), and open-grown crowns (Hasenauer 1997)
  years: 25
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 5
      measures: {top_height_m: 3.11}
    - age_yr: 10
      measures: {top_height_m: 8.36}
    - age_yr: 15
      measures: {top_height_m: 12.4, wood_t_ha: 85.0}
    - age_yr: 18
      measures: {wood_t_ha: 120.0}
    - age_yr: 20
      measures: {top_height_m: 15.7}
    - age_yr: 21
      measures: {wood_t_ha: 135.0}
    - age_yr: 25
      measures: {top_height_m: 18.4}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 4.56}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 7.04}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 9.7}
birch:
  trees: the middle class of a Romanian yield table (Giurgiu and Draghiciu), and open-grown crowns (Hasenauer
    1997)
  years: 70
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 10
      measures: {top_height_m: 7.7}
    - age_yr: 15
      measures: {top_height_m: 11.3}
    - age_yr: 20
      measures: {top_height_m: 14.1}
    - age_yr: 25
      measures: {top_height_m: 16.3, total_volume_m3_ha: 138.0}
    - age_yr: 35
      measures: {top_height_m: 19.6, total_volume_m3_ha: 217.0}
    - age_yr: 50
      measures: {top_height_m: 23.0, total_volume_m3_ha: 325.0}
    - age_yr: 70
      measures: {top_height_m: 26.0, total_volume_m3_ha: 434.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 5.54}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 8.21}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 11.0}
poplar:
  trees: class 4 of a Hungarian yield table (Sopron), and open-grown crowns (Hasenauer 1997)
  years: 35
  plots:
  - name: stand
    spacing_m: 3.0
    surveys:
    - age_yr: 5
      measures: {top_height_m: 9.4}
    - age_yr: 10
      measures: {top_height_m: 15.9, total_volume_m3_ha: 115.0}
    - age_yr: 15
      measures: {top_height_m: 20.1, total_volume_m3_ha: 183.0}
    - age_yr: 20
      measures: {top_height_m: 23.0, total_volume_m3_ha: 248.0}
    - age_yr: 25
      measures: {top_height_m: 25.0, total_volume_m3_ha: 305.0}
    - age_yr: 30
      measures: {top_height_m: 26.4, total_volume_m3_ha: 354.0}
    - age_yr: 35
      measures: {top_height_m: 27.2, total_volume_m3_ha: 392.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 5.54}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 8.21}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 11.0}
eucalyptus:
  trees: Brazilian inventory plots (the R package forestmangr), and open-grown crowns (Hasenauer 1997)
  years: 6
  plots:
  - name: stand
    spacing_m: 3.0
    surveys:
    - age_yr: 2
      measures: {top_height_m: 15.1, basal_area_m2_ha: 7.23, volume_m3_ha: 34.7}
    - age_yr: 3
      measures: {top_height_m: 19.5, basal_area_m2_ha: 11.3, volume_m3_ha: 79.8}
    - age_yr: 4
      measures: {top_height_m: 22.2, basal_area_m2_ha: 14.1, volume_m3_ha: 121.0}
    - age_yr: 5
      measures: {top_height_m: 24.0, basal_area_m2_ha: 16.1, volume_m3_ha: 155.0}
    - age_yr: 6
      measures: {top_height_m: 25.2, basal_area_m2_ha: 17.6, volume_m3_ha: 183.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 5.54}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 8.21}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 11.0}
broadleaf:
  trees: the mean of oak and beech in class 1 of the yield tables of Albert et al. (2021), and open-grown
    crowns (Hasenauer 1997)
  years: 120
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 35
      measures: {top_height_m: 13.9}
    - age_yr: 40
      measures: {top_height_m: 15.8, total_volume_m3_ha: 181.0}
    - age_yr: 45
      measures: {top_height_m: 17.6, total_volume_m3_ha: 234.0}
    - age_yr: 55
      measures: {top_height_m: 20.7, total_volume_m3_ha: 346.0}
    - age_yr: 70
      measures: {top_height_m: 24.5, total_volume_m3_ha: 518.0}
    - age_yr: 90
      measures: {top_height_m: 28.2, total_volume_m3_ha: 744.0}
    - age_yr: 120
      measures: {top_height_m: 32.2, total_volume_m3_ha: 1060.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 5.82}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 9.21}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 12.9}
conifer:
  trees: the mean of pine and spruce in class 1 of the yield tables of Albert et al. (2021), and open-grown
    crowns (Hasenauer 1997)
  years: 110
  plots:
  - name: stand
    spacing_m: 2.0
    surveys:
    - age_yr: 25
      measures: {top_height_m: 11.4}
    - age_yr: 30
      measures: {top_height_m: 13.8}
    - age_yr: 35
      measures: {top_height_m: 16.1, total_volume_m3_ha: 299.0}
    - age_yr: 45
      measures: {top_height_m: 20.0, total_volume_m3_ha: 454.0}
    - age_yr: 60
      measures: {top_height_m: 24.8, total_volume_m3_ha: 672.0}
    - age_yr: 80
      measures: {top_height_m: 29.1, total_volume_m3_ha: 932.0}
    - age_yr: 110
      measures: {top_height_m: 33.0, total_volume_m3_ha: 1270.0}
  bounds:
  - {figure: open_width_at_15_cm, tolerance: 0.1, centre: 4.35}
  - {figure: open_width_at_30_cm, tolerance: 0.1, centre: 6.76}
  - {figure: open_width_at_50_cm, tolerance: 0.1, centre: 9.35}
